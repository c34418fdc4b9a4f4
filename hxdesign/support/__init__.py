"""Plumbing that every layer may use: errors, wording, files, caches and compilation."""
