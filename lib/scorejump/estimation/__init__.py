"""Maximum likelihood for any model that can give its daily log densities."""
