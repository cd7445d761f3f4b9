package dev.sprox.tables.encode;

import dev.sprox.scoring.table.Input.Role;
import dev.sprox.tables.cells.Headings;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.source.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the settings say of a table's fields. */
final class NamedFields {
  final Set<Integer> words = new HashSet<>();
  final Set<Integer> hashed = new HashSet<>();
  final List<int[]> crosses = new ArrayList<>();
  final int buckets;
  final FeatureSpec features;

  private final Headings headings;
  private final Source source;
  private final Map<Integer, Role> roles = new HashMap<>();
  private final Map<Integer, String> settingOf = new HashMap<>();

  NamedFields(TableFile table, FeatureSpec features) {
    headings = table.headings();
    source = table.source();
    buckets = features.buckets();
    this.features = features;
    // The label, and then being left out, outrank being text.
    features.categories.forEach(
        column -> roles.put(field(column, "Features.categories"), Role.TEXT));
    features.ignored.forEach(column -> roles.put(field(column, "Features.ignore"), Role.IGNORED));
    if (features.label != null) {
      assign(features.label, "Features.label", Role.LABEL);
    }
    features.roles.forEach(
        (role, column) -> assign(column, "Features." + role.name().toLowerCase(Locale.ROOT), role));
    features.numbers.forEach(column -> assign(column, "Features.numbers", Role.NUMBER));
    features.dates.forEach(column -> assign(column, "Features.dates", Role.DATE));
    features.words.forEach(column -> words.add(assign(column, "Features.words", Role.TEXT)));
    features.hashed.forEach(column -> hashed.add(assign(column, "Features.hashed", Role.TEXT)));
    for (List<String> cross : features.crosses) {
      int[] fields = cross.stream().mapToInt(column -> field(column, "Features.cross")).toArray();
      if (fields.length < 2) {
        throw new IllegalArgumentException("Features.cross takes two or more columns");
      }
      crosses.add(fields);
    }
  }

  private int field(String column, String setting) {
    return headings.field(column, setting, source);
  }

  private int assign(String column, String setting, Role role) {
    int field = field(column, setting);
    String other = settingOf.put(field, setting);
    if (roles.put(field, role) != role && other != null) {
      throw new IllegalArgumentException(
          other + " and " + setting + " both name the column " + headings.title(field));
    }
    return field;
  }

  @Nullable Role role(int field) {
    return roles.get(field);
  }

  /**
   * The field that Features.label names, or else the one with a usual name and no other role, or
   * -1.
   */
  int label() {
    return roles.entrySet().stream()
        .filter(entry -> entry.getValue() == Role.LABEL)
        .mapToInt(Map.Entry::getKey)
        .findAny()
        .orElse(
            headings.usualLabel().stream()
                .filter(field -> !settingOf.containsKey(field) && isRead(field))
                .findAny()
                .orElse(-1));
  }

  /** The field that orders the rows in time, or -1. */
  int foldTimes() {
    return features.foldTimes == null ? -1 : field(features.foldTimes, "Features.foldTimes");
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
