"""The keep-out region of round electrodes, from their sizes and a voltage."""
