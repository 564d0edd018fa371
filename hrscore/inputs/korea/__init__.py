"""The bundled tables of Korea, and the official files that replace them."""
