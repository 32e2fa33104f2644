"""Spread footings."""
