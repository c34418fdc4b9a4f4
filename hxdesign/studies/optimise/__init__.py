"""The search for the best bundle, or for a chiller's best pair of bundles."""
