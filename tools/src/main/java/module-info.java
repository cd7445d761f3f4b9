/** The command line. It exports nothing: its interface is its commands, flags and output. */
@SuppressWarnings("requires-automatic")
module dev.sprox.tools {
  requires java.management;
  requires VectorGraphics2D;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.jr.ob;
  requires de.siegmar.fastcsv;
  requires dev.sprox.tables;
  requires info.picocli;
  requires java.desktop;
  requires org.knowm.xchart;
  requires static org.jspecify;

  opens dev.sprox.tools.command to
      info.picocli;
  opens dev.sprox.tools.input to
      info.picocli;
}
