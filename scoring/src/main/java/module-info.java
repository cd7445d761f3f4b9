/** Loads the models that sprox trains, and scores with them. */
module dev.sprox.scoring {
  requires static org.jspecify;

  exports dev.sprox.scoring;
}
