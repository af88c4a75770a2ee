"""Failure probabilities by sampling. A seed gives the same figures on any number of cores."""
