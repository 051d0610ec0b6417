"""A Django project with the models that real ones have."""
