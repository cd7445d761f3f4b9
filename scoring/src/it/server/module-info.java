/** A user's module, which must compile and run on Java 17 with only the scoring jar. */
module it.server {
  requires dev.sprox.scoring;
}
