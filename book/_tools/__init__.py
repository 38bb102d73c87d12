"""What builds the book: the refresh command and the extensions for the site."""
