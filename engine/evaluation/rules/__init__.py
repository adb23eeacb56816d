"""The rules of the model, each as a function that yields what a design breaks."""
