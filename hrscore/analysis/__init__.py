"""What is worked out from a plan or from the standing network: figures, costs and studies."""
