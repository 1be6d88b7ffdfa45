"""Lets the tests import the integration as a package."""
