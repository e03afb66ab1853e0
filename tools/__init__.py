"""Commands that maintain the course. Run them from the checkout: python -m tools.<name>."""
