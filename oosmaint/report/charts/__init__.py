"""What each chart shows, said once for both the figures and the page."""
