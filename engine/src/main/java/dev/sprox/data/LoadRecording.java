package dev.sprox.data;

import dev.sprox.parallel.Recording;
import org.jspecify.annotations.Nullable;

/** Times a load for Flight Recorder. Unless that is running, no event class is ever loaded. */
public final class LoadRecording {
  private final @Nullable LoadEvent event;

  public LoadRecording() {
    event = Recording.active() ? new LoadEvent() : null;
    if (event != null) {
      event.begin();
    }
  }

  public void finish(String source, Storage storage) {
    if (event != null) {
      event.source = source;
      event.rows = storage.rows();
      event.columns = storage.columns();
      event.nonzeros = storage.nonzeros();
      event.bytes = storage.bytes();
      event.commit();
    }
  }
}
