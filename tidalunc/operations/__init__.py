"""Failures and repairs: what they cost, and how long turbines stand still."""
