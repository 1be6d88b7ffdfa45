"""Tests of the models that are learned from samples."""
