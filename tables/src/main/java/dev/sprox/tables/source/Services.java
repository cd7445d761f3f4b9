package dev.sprox.tables.source;

import dev.sprox.SproxException;
import java.util.ServiceLoader;

/** Finds what the optional formats module provides. */
public final class Services {
  private Services() {}

  public static <T> T find(Class<T> service, String format) {
    return ServiceLoader.load(service, service.getClassLoader())
        .findFirst()
        .orElseThrow(
            () -> new SproxException("reading " + format + " needs the sprox-formats jar"));
  }
}
