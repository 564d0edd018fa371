"""What leaves the product: words and figures as people read them, exports, links and scenario files."""
