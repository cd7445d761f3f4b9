package dev.sprox.tables.encode;

import dev.sprox.scoring.table.Input;
import dev.sprox.scoring.table.Term;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.survey.ColumnType;
import dev.sprox.tables.survey.Survey;
import dev.sprox.tables.text.Words;
import java.util.ArrayList;
import java.util.List;

/**
 * What the commands that take a table as it stands say of its columns, with the setting that would
 * do better.
 */
record TrainingNotes(Source source, Plan plan, Survey survey) {
  void tell() {
    tell(FieldRoles.LEFT_OUT, "left out: ");
    if (!source.reading().missingAsZero) {
      tell("filled", "missing numbers are filled with their column's mean, and marked: ");
    }
    List<String> encoded = new ArrayList<>();
    List<Input> inputs = plan.encoding.inputs();
    for (Term term : plan.encoding.terms()) {
      if (term.onlyCategory() >= 0 && !term.isHashed()) {
        encoded.add(term.name() + " (" + term.size() + ")");
        advise(term.onlyCategory());
      }
    }
    for (int field = 0; field < inputs.size(); field++) {
      if (inputs.get(field).role() == Input.Role.NUMBER) {
        advise(field);
      }
    }
    if (!encoded.isEmpty()) {
      source.note("one-hot encoded, with their numbers of values: " + Words.some(encoded));
    }
  }

  private void tell(String heading, String lead) {
    List<String> columns = plan.decisions.getOrDefault(heading, List.of());
    if (!columns.isEmpty()) {
      source.note(lead + Words.some(columns));
    }
  }

  private void advise(int field) {
    String advice =
        switch (ColumnType.of(survey, field)) {
          case DATE -> "holds dates, and each becomes a category; for a trend see Features.dates";
          case SENTENCES -> "holds sentences, and each becomes a category; see Features.words";
          case IDENTIFIER -> "differs in most rows, like an identifier; consider Features.ignore";
          default -> "";
        };
    if (!advice.isEmpty()) {
      source.note("column " + plan.encoding.inputs().get(field).name() + " " + advice);
    }
  }
}
