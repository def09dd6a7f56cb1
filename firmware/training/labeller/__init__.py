"""Trains the network of `harness music label`. See docs/guides/labelling.md."""
