/** The command line. It exports nothing: its interface is its commands, flags and output. */
@SuppressWarnings("requires-automatic")
module dev.sprox.tools {
  requires java.management;
  requires VectorGraphics2D;
  requires ch.randelshofer.fastdoubleparser;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.jr.ob;
  requires com.github.luben.zstd_jni;
  requires de.siegmar.fastcsv;
  requires dev.hardwood.core;
  requires dev.sprox.engine;
  requires info.picocli;
  requires java.desktop;
  requires java.logging;
  requires org.apache.commons.compress;
  requires org.knowm.xchart;
  requires org.tukaani.xz;
  requires static org.jspecify;

  opens dev.sprox.tools.command to
      info.picocli;
  opens dev.sprox.tools.input to
      info.picocli;
}
