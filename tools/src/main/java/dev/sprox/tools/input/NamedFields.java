package dev.sprox.tools.input;

import dev.sprox.scoring.table.Input.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the flags say of a table's fields. */
final class NamedFields {
  final Set<Integer> words = new HashSet<>();
  final Set<Integer> hashed = new HashSet<>();
  final List<int[]> crosses = new ArrayList<>();
  final int buckets;

  private final Headings headings;
  private final Source source;
  private final Map<Integer, Role> roles = new HashMap<>();
  private final Map<Integer, String> flagOf = new HashMap<>();

  NamedFields(TableFile table, FeatureOptions features) {
    headings = table.headings();
    source = table.source();
    buckets = features.buckets();
    InputOptions flags = source.inputs().flags();
    // The label, and then being left out, outrank being text.
    flags.textColumns.forEach(column -> roles.put(field(column, "--text-columns"), Role.TEXT));
    flags.ignoredColumns.forEach(
        column -> roles.put(field(column, "--ignore-columns"), Role.IGNORED));
    if (flags.label != null) {
      assign(flags.label, "--label", Role.LABEL);
    }
    features
        .roles()
        .forEach(
            (role, column) ->
                assign(column, "--" + role.name().toLowerCase(Locale.ROOT) + "-column", role));
    features.numberColumns.forEach(column -> assign(column, "--number-columns", Role.NUMBER));
    features.dateColumns.forEach(column -> assign(column, "--date-columns", Role.DATE));
    features.wordColumns.forEach(column -> words.add(assign(column, "--word-columns", Role.TEXT)));
    features.hashColumns.forEach(column -> hashed.add(assign(column, "--hash-columns", Role.TEXT)));
    for (String cross : features.crosses) {
      int[] fields =
          Stream.of(cross.split(":", -1)).mapToInt(column -> field(column, "--cross")).toArray();
      if (fields.length < 2) {
        throw new IllegalArgumentException(
            "--cross takes columns joined by a colon, such as hour:weekday");
      }
      crosses.add(fields);
    }
  }

  private int field(String column, String flag) {
    return headings.field(column, flag, source);
  }

  private int assign(String column, String flag, Role role) {
    int field = field(column, flag);
    String other = flagOf.put(field, flag);
    if (roles.put(field, role) != role && other != null) {
      throw new IllegalArgumentException(
          other + " and " + flag + " both name the column " + headings.title(field));
    }
    return field;
  }

  @Nullable Role role(int field) {
    return roles.get(field);
  }

  /** The field that --label names, or else the one with a usual name and no other role, or -1. */
  int label() {
    return roles.entrySet().stream()
        .filter(entry -> entry.getValue() == Role.LABEL)
        .mapToInt(Map.Entry::getKey)
        .findAny()
        .orElse(
            headings.usualLabel().stream()
                .filter(field -> !flagOf.containsKey(field) && isRead(field))
                .findAny()
                .orElse(-1));
  }

  boolean isRead(int field) {
    return role(field) != Role.IGNORED;
  }

  boolean mayHoldNumbers(int field) {
    return isRead(field) && role(field) != Role.TEXT;
  }

  boolean isCrossed(int field) {
    return crosses.stream().anyMatch(cross -> Arrays.stream(cross).anyMatch(part -> part == field));
  }
}
