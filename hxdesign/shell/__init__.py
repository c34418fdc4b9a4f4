"""The tube sheet: where each tube is, which pass it is in, and what it does."""
