package dev.sprox.kernels.arithmetic;

/** Why a kernel runs on the twin that it does. */
enum Verdict {
  UNTRIED("vectors have not been tried yet"),
  FORCED("sprox.backend asks for it"),
  QUICKER("timed quicker than scalar code"),
  SLOWER("vectors were timed no quicker on this CPU"),
  UNCOMPILED("vectors stayed over three times slower, or were never compiled"),
  DIFFERENT("this JVM gave other bits with vectors");

  final String reason;

  Verdict(String reason) {
    this.reason = reason;
  }
}
