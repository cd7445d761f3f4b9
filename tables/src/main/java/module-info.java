/** Reads and encodes tables, and searches for a model of them. */
@SuppressWarnings("module") // The formats and the tools are built after this module.
module dev.sprox.tables {
  requires ch.randelshofer.fastdoubleparser;
  requires com.github.albfernandez.juniversalchardet;
  requires transitive dev.sprox.engine;
  requires transitive java.sql;
  requires static org.jspecify;

  exports dev.sprox.tables;
  exports dev.sprox.tables.cells to
      dev.sprox.formats,
      dev.sprox.tools;
  exports dev.sprox.tables.encode to
      dev.sprox.tools;
  exports dev.sprox.tables.search to
      dev.sprox.tools;
  exports dev.sprox.tables.source to
      dev.sprox.formats,
      dev.sprox.tools;
  exports dev.sprox.tables.text to
      dev.sprox.formats,
      dev.sprox.tools;

  uses dev.sprox.tables.cells.ParquetOpener;
  uses dev.sprox.tables.source.Unpacker;
}
