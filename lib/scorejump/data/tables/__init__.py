"""From a file of any kind to named columns of dates and numbers. Every reader uses it."""
