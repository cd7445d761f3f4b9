/** Loads the models that sprox trains, and scores with them. */
@SuppressWarnings("module") // The engine and the tools are built after this module.
module dev.sprox.scoring {
  requires static org.jspecify;

  exports dev.sprox.scoring;
  exports dev.sprox.scoring.internal to
      dev.sprox.engine,
      dev.sprox.tables,
      dev.sprox.tools;
  exports dev.sprox.scoring.table to
      dev.sprox.formats,
      dev.sprox.tables,
      dev.sprox.tools;
}
