"""Shi, Zhang, Chen and Härdle (2025): the same models on the SSE 50 ETF and its options."""
