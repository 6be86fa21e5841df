"""What a sample is made of: its reads in classes, and the mixture of groups that explains them."""
