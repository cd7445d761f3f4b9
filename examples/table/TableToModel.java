import dev.sprox.Evaluation;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.tables.EncodedTable;
import dev.sprox.tables.Features;
import dev.sprox.tables.ModelSearch;
import dev.sprox.tables.Table;

/** From a CSV file to a measured, saved model. Arguments: TRAINING.csv LABEL LATER.csv MODEL */
void main(String[] arguments) {
  Model model;
  try (EncodedTable rows = Table.read(Path.of(arguments[0])).encode(Features.label(arguments[1]))) {
    model = ModelSearch.defaults().run(rows, Options.defaults().threads(1)).model();
  }
  try (EncodedTable later = Table.read(Path.of(arguments[2])).encodeFor(model)) {
    IO.println(Evaluation.of(model, later).toMap());
  }
  model.save(Path.of(arguments[3]));
}
