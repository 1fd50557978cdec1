"""Fitting the soil to measured vibration."""
