"""Try an edited grammar on a trained model, without training it again."""
