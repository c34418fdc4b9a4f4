"""Two exchangers and a compressor."""
