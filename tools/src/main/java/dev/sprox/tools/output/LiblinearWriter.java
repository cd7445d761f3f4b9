package dev.sprox.tools.output;

import dev.sprox.Model;
import dev.sprox.SproxException;
import dev.sprox.scoring.Link;
import dev.sprox.tables.text.Figures;
import java.io.IOException;
import java.io.Writer;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Writes a model that liblinear-predict and liblinear-java read. */
public final class LiblinearWriter {
  private final Model model;
  private final double[] classes;

  private LiblinearWriter(Model model) {
    this.model = model;
    classes = model.classes();
  }

  /** Refuses what LIBLINEAR cannot hold before it writes anything. */
  public static void write(Model model, Writer out, Consumer<String> notes) throws IOException {
    LiblinearWriter writer = new LiblinearWriter(model);
    String header = writer.header();
    if (model.schema().indexBase() == 0) {
      notes.accept("LIBLINEAR counts columns from 1, so the model's column 0 is its feature 1");
    }
    if (!model.schema().labelNames().isEmpty()) {
      notes.accept(
          "LIBLINEAR's labels are numbers: "
              + DoubleStream.of(model.classes())
                  .mapToObj(
                      label -> Figures.exact(label) + " is " + Figures.label(label, model.schema()))
                  .collect(Collectors.joining(", ")));
    }
    out.write(header);
    for (int column = 0; column < model.columns(); column++) {
      int at = column;
      writer.writeLine(output -> model.weight(at, output), out);
    }
    if (writer.hasIntercept()) {
      writer.writeLine(output -> model.intercept(output), out);
    }
  }

  private String header() {
    StringBuilder header =
        new StringBuilder(
            "solver_type " + solver() + "\nnr_class " + Math.max(classes.length, 2) + "\n");
    if (classes.length > 0) {
      header.append("label");
      for (double label : classes.length == 2 ? new double[] {classes[1], classes[0]} : classes) {
        if (label != (int) label) {
          throw new SproxException(
              "LIBLINEAR's labels are whole numbers, and this model has " + Figures.exact(label));
        }
        header.append(' ').append((int) label);
      }
      header.append('\n');
    }
    return header
        + "nr_feature "
        + model.columns()
        + "\nbias "
        + (hasIntercept() ? 1 : -1)
        + "\nw\n";
  }

  /** LIBLINEAR has no softmax. MCSVM_CS picks the same class, and claims no probabilities. */
  private String solver() {
    if (model.isMultiLabel() && classes.length < 3) {
      throw new SproxException(
          "LIBLINEAR keeps one weight vector for two labels, so it cannot hold this multi-label model");
    } else if (model.link() == Link.LOG) {
      throw new SproxException(
          "LIBLINEAR has no "
              + model.lossName()
              + " model: it would give the logarithm of the prediction");
    }
    return switch (model.lossName()) {
      case "logistic" -> "L2R_LR";
      case "multinomial" -> classes.length == 2 ? "L2R_LR" : "MCSVM_CS";
      case "hinge" -> "L2R_L1LOSS_SVC_DUAL";
      case "squared-hinge" -> "L2R_L2LOSS_SVC";
      case "absolute", "quantile" -> "L2R_L1LOSS_SVR_DUAL";
      default -> classes.length == 0 ? "L2R_L2LOSS_SVR" : "L2R_L2LOSS_SVC";
    };
  }

  private boolean hasIntercept() {
    return IntStream.range(0, model.outputs()).anyMatch(output -> model.intercept(output) != 0);
  }

  /** Each weight is followed by a space, which liblinear-java needs. */
  private void writeLine(IntToDoubleFunction weightOf, Writer out) throws IOException {
    if (model.outputs() == 2) {
      // Against the rest, each of two classes already has the whole margin.
      double share = model.link() == Link.SOFTMAX ? 1 : 0.5;
      out.write(
          Figures.exact(share * (weightOf.applyAsDouble(1) - weightOf.applyAsDouble(0))) + " ");
    } else {
      for (int output = 0; output < model.outputs(); output++) {
        out.write(Figures.exact(weightOf.applyAsDouble(output)) + " ");
      }
    }
    out.write('\n');
  }
}
