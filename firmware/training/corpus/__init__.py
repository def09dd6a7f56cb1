"""Makes the audio that the network learns from: scores, performed, mixed and played in rooms."""
