package dev.sprox.tables.text;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;

/** "Did you mean" for flags, values, columns and files. */
public final class Spelling {
  private static final int LONGEST_WORD = 200;

  private Spelling() {}

  /** A clause that names the nearest choice, or nothing when none is near. */
  public static String suggest(String typed, Collection<String> choices) {
    String word = typed.toLowerCase(Locale.ROOT);
    String best = "";
    int least = Math.max(1, word.replace("-", "").length() / 3) + 1;
    for (String choice : word.length() > LONGEST_WORD ? List.<String>of() : choices) {
      String other = choice.toLowerCase(Locale.ROOT);
      boolean prefix =
          Math.min(word.length(), other.length()) > 3
              && (other.startsWith(word) || word.startsWith(other));
      int distance = prefix ? Math.min(1, distance(word, other)) : distance(word, other);
      if (distance < least) {
        least = distance;
        best = choice;
      }
    }
    return best.isEmpty() ? "" : "; did you mean " + best + "?";
  }

  public static String suggestFile(Path missing) {
    String[] neighbours = missing.toAbsolutePath().resolveSibling(".").toFile().list();
    return neighbours == null
        ? ""
        : suggest(String.valueOf(missing.getFileName()), new TreeSet<>(List.of(neighbours)));
  }

  /** Edit distance, in which swapping two neighbours counts once. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
