"""The laws of one day's return, a file each, and the scores of the Poisson-normal one."""
