package dev.sprox.tools.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.erichseifert.vectorgraphics2d.VectorGraphics2D;
import de.erichseifert.vectorgraphics2d.svg.SVGProcessor;
import de.erichseifert.vectorgraphics2d.util.PageSize;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.output.WholeFile;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * A line chart as SVG.
 *
 * {@snippet :
 * new Chart("Convergence", "epochs", "gap").logY().line("approx", epochs, gaps).save(file);
 * }
 */
public final class Chart {
  public static final int LONGEST_LEGEND = 24;

  private static final int WIDTH = 760;
  private static final int HEIGHT = 380;
  private static final int DOT_OPACITY = 70;
  private static final int[] COLOURS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x5d3a9b, 0x7f7f7f, 0x8c564b,
    0x000000
  };

  private final String title;
  private final String xName;
  private final String yName;
  private final List<Series> series = new ArrayList<>();
  private boolean logX;
  private boolean logY;

  private enum Style {
    LINE,
    DASHED,
    MARKED,
    DOTS,
    ERROR_BARS,
    RIGHT_AXIS
  }

  private record Point(double x, double y, double error) {}

  private record Series(String name, List<Point> points, Style style) {}

  public Chart(String title, String xName, String yName) {
    this.title = title;
    this.xName = xName;
    this.yName = yName;
  }

  public Chart logX() {
    logX = true;
    return this;
  }

  public Chart logY() {
    logY = true;
    return this;
  }

  /** Points that are not finite, or not positive on a log axis, are left out. */
  public Chart line(String name, double[] x, double[] y) {
    return add(name, x, y, Style.LINE);
  }

  /** For a bound or a reference. */
  public Chart dashed(String name, double[] x, double[] y) {
    return add(name, x, y, Style.DASHED);
  }

  /** A line with a mark at each point. */
  public Chart marked(String name, double[] x, double[] y) {
    return add(name, x, y, Style.MARKED);
  }

  /** Small marks with no line. */
  public Chart dots(String name, double[] x, double[] y) {
    return add(name, x, y, Style.DOTS);
  }

  /** A line with a bar that reaches so far above and below each point. */
  public Chart withErrors(String name, double[] x, double[] y, double[] errors) {
    return add(name, x, y, errors, Style.ERROR_BARS);
  }

  /** A dashed line with a scale of its own. */
  public Chart onRightAxis(String name, double[] x, double[] y) {
    return add(name, x, y, Style.RIGHT_AXIS);
  }

  private Chart add(String name, double[] x, double[] y, Style style) {
    return add(name, x, y, new double[x.length], style);
  }

  private Chart add(String name, double[] x, double[] y, double[] errors, Style style) {
    series.add(
        new Series(
            name,
            IntStream.range(0, x.length).mapToObj(i -> new Point(x[i], y[i], errors[i])).toList(),
            style));
    return this;
  }

  /** One of the series' colours, for CSS. */
  static String colour(int series) {
    return String.format("#%06x", COLOURS[series % COLOURS.length]);
  }

  String title() {
    return title;
  }

  boolean isEmpty() {
    return series.stream().allMatch(each -> each.points.stream().noneMatch(this::fits));
  }

  private boolean fits(Point point) {
    return Double.isFinite(point.x)
        && Double.isFinite(point.y + point.error)
        && (!logX || point.x > 0)
        && (!logY || point.y > 0);
  }

  public void save(Path file) {
    String svg = toSvg();
    WholeFile.write(file, out -> out.write(svg));
  }

  public String toSvg() {
    System.setProperty("java.awt.headless", "true");
    XYChart chart = new XYChart(WIDTH, HEIGHT);
    chart.setTitle(title);
    chart.setXAxisTitle(xName);
    chart.setYAxisTitle(yName);
    style(chart.getStyler());
    series.forEach(each -> draw(each, chart));
    VectorGraphics2D graphics = new VectorGraphics2D();
    chart.paint(graphics, WIDTH, HEIGHT);
    ByteArrayOutputStream svg = new ByteArrayOutputStream();
    try {
      new SVGProcessor()
          .getDocument(graphics.getCommands(), new PageSize(WIDTH, HEIGHT))
          .writeTo(svg);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return svg.toString(UTF_8);
  }

  private void style(XYStyler style) {
    Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
    style.setXAxisLogarithmic(logX && spansADecade(Point::x));
    style.setYAxisLogarithmic(logY && spansADecade(Point::y));
    // A formatting function would make XChart put linear ticks on a logarithmic axis.
    if (!style.isXAxisLogarithmic()) {
      style.setxAxisTickLabelsFormattingFunction(value -> Figures.rounded(value, 9));
    }
    if (!style.isYAxisLogarithmic()) {
      style.setyAxisTickLabelsFormattingFunction(value -> Figures.rounded(value, 9));
    }
    style.setXAxisLogarithmicDecadeOnly(true).setYAxisLogarithmicDecadeOnly(true);
    style.setYAxisLabelAlignment(AxesChartStyler.TextAlignment.Right);
    style.setAxisTickLabelsFont(font).setAxisTitleFont(font).setLegendFont(font);
    style.setChartTitleFont(font.deriveFont(Font.BOLD, 15));
    style.setChartBackgroundColor(Color.WHITE).setLegendBorderColor(Color.WHITE);
    style.setPlotGridLinesColor(new Color(0xe4e4e4)).setPlotGridLinesStroke(new BasicStroke(1));
    style.setLegendPosition(Styler.LegendPosition.OutsideE).setLegendVisible(series.size() > 1);
    style.setMarkerSize(6);
    style.setErrorBarsColorSeriesColor(true);
    style.setLocale(Locale.ROOT);
  }

  /** A narrower logarithmic axis would have one tick at most, and is drawn linear. */
  private boolean spansADecade(ToDoubleFunction<Point> axis) {
    var range =
        series.stream()
            .flatMap(each -> each.points.stream())
            .filter(this::fits)
            .mapToDouble(axis)
            .summaryStatistics();
    return range.getMax() >= 10 * range.getMin();
  }

  private void draw(Series each, XYChart chart) {
    List<Point> points = each.points.stream().filter(this::fits).toList();
    if (points.isEmpty()) {
      return;
    }
    String name = each.name.isEmpty() ? " " : each.name;
    while (chart.getSeriesMap().containsKey(name)) {
      name += " ";
    }
    boolean reference = each.style == Style.DASHED || each.style == Style.RIGHT_AXIS;
    Color colour =
        reference && series.stream().filter(other -> other.style == each.style).count() == 1
            ? Color.GRAY
            : new Color(COLOURS[chart.getSeriesMap().size() % COLOURS.length]);
    XYSeries drawn =
        chart.addSeries(
            name,
            points.stream().mapToDouble(Point::x).toArray(),
            points.stream().mapToDouble(Point::y).toArray(),
            each.style == Style.ERROR_BARS
                ? points.stream().mapToDouble(Point::error).toArray()
                : null);
    if (each.style == Style.RIGHT_AXIS) {
      drawn.setYAxisGroup(1);
      chart.setYAxisGroupTitle(0, yName);
      chart.setYAxisGroupTitle(1, each.name);
      chart.getStyler().setYAxisGroupPosition(1, Styler.YAxisPosition.Right);
    } else if (each.style == Style.DOTS) {
      drawn.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter);
      colour = new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), DOT_OPACITY);
    }
    float[] dashes = reference ? new float[] {6, 4} : null;
    drawn.setLineStyle(
        new BasicStroke(
            dashes == null ? 2 : 1.2f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
    drawn.setLineColor(colour);
    drawn.setMarkerColor(colour);
    drawn.setMarker(
        each.style == Style.MARKED || each.style == Style.DOTS || points.size() == 1
            ? SeriesMarkers.CIRCLE
            : SeriesMarkers.NONE);
  }
}
