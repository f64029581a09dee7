"""A folder for each paper, with its experiments, its exhibits and its claims.

An experiment computes results. An exhibit puts them on a page. A claim turns them into a verdict.
"""
