/** A user's module, which must compile with only the library's jars on the path. */
module it.trainer {
  requires dev.sprox.engine;
}
