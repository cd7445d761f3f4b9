package dev.sprox.path;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes answers from any thread in any order, and hands on whole points in order. */
public final class OrderedResults {
  private record Key(int member, int point) {}

  private final Map<Key, Solved> answers = new ConcurrentHashMap<>();
  private final int members;
  private final Consumer<List<Solved>> sink;
  private int published;

  public OrderedResults(int members, Consumer<List<Solved>> sink) {
    this.members = members;
    this.sink = sink;
  }

  void put(int member, int point, Solved answer) {
    answers.put(new Key(member, point), answer);
  }

  /** Null if it is not there yet, or lies more than one point behind. */
  @Nullable Solved get(int member, int point) {
    return answers.get(new Key(member, point));
  }

  /** The number of points handed on. For the calling thread only, as is {@link #publish}. */
  int published() {
    return published;
  }

  /** Hands on each further point that every member has finished. */
  public void publish() {
    while (true) {
      List<Solved> point = new ArrayList<>();
      for (int member = 0; member < members; member++) {
        Solved answer = get(member, published);
        if (answer == null) {
          return;
        }
        point.add(answer);
      }
      for (int member = 0; member < members; member++) {
        answers.remove(new Key(member, published - 1));
      }
      published++;
      sink.accept(point);
    }
  }
}
