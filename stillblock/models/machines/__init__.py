"""Machines: their masses, and the loads of cranks, rotors, drives and hammers."""
