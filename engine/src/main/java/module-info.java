/** Sparse composite optimisation with a certificate. */
@SuppressWarnings("module") // The benchmarks are built after this module.
module dev.sprox.engine {
  requires dev.sprox.kernels;
  requires dev.sprox.platform;
  requires transitive dev.sprox.scoring;
  requires static jdk.jfr;
  requires static org.jspecify;

  exports dev.sprox;
  exports dev.sprox.coupled;
  exports dev.sprox.parallel to
      dev.sprox.bench;
}
