"""What the vibration does to the soil under the base, to anchor bolts and to joints."""
