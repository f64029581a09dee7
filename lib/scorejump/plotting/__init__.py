"""The look of every figure, and the axes that figures share."""
