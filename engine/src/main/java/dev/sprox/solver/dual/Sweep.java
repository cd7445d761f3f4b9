package dev.sprox.solver.dual;

import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.layout.RowTile;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Floats;
import dev.sprox.parallel.Exchange;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * One visit to each active row, in a random order, shared between workers in rounds. Rows are dealt
 * afresh for each sweep, as an error that one worker's rows share decays slowly while it keeps them
 * (Ioannou and others, "SySCD: A System-Aware Parallel Coordinate Descent Algorithm").
 */
final class Sweep {

  /** κ·centre − Xᵀu, over the columns that are swept, but for what the damping holds back. */
  final Doubles z;

  final Shard allRows;

  final Exchange exchange;
  final Sharing sharing;

  /** Null on one worker. */
  final @Nullable SharedSweep shared;

  private final Walk.Rows rows;
  private final Workers workers;
  private final RowTile[] tiles;

  private int sweeps;

  /** The rows of the next sweep. */
  private Shard listed;

  /**
   * Sets up z for the matrix's first {@code columns}, and the workers' copies. The rest are folded.
   */
  Sweep(Walk.Rows rows, int columns, Workers workers, Workspace memory) {
    boolean smooth = rows.objective().loss().smooth();
    this.rows = rows;
    this.workers = workers;
    this.exchange = Exchange.upTo(workers.size(), rows.matrix(), columns);
    this.sharing = new Sharing(exchange);
    int parts = exchange.parts();
    this.z = workers.nodes().sharedDoubles(columns, parts, memory);
    this.allRows = new Shard(rows.matrix().rows(), 0, 1, 1, smooth ? null : memory, workers);
    this.listed = allRows;
    this.tiles = new RowTile[parts];
    if (parts == 1
        && columns == rows.matrix().columns()
        && rows.matrix().nonzeros() + rows.matrix().rows() <= Exchange.CACHED_ENTRIES) {
      tiles[0] = RowTile.of(rows.matrix());
    }
    this.shared = parts == 1 ? null : new SharedSweep(rows.matrix(), z, exchange, workers, memory);
  }

  /**
   * Prepares z and the damping for a sweep in which the duals answer their margins at this rate.
   */
  void prepare(WeightMap map, double response) {
    if (shared != null) {
      shared.prepare(map, response);
    }
  }

  /** What the damping holds back from the first columns. The caller may write to it. */
  double[] pending() {
    return shared == null ? new double[0] : shared.damping.pending;
  }

  /** Has the next sweeps visit these rows alone. */
  void list(Shard some) {
    listed = some;
  }

  /** The workers of the next sweep. */
  int parts() {
    return shares() ? exchange.parts() : 1;
  }

  /** Whether the next sweep is shared. If not, its map must magnify nothing. */
  boolean shares() {
    return exchange.pays(activeShare());
  }

  private double activeShare() {
    return (listed.count() + 1.0) / (allRows.size() + 1.0);
  }

  /**
   * Sweeps with the intercept at {@code intercept} − gain·(the change in Σ u). See {@link
   * Revisits#gains}.
   */
  SweepSums run(WeightMap map, long key, double intercept, double gain, @Nullable Floats gains) {
    Matrix matrix = rows.matrix();
    boolean mixes =
        listed.count() < allRows.size()
            || workers.nodes().mixes(sweeps++)
            || !rows.objective().loss().smooth();
    SharedSweep team = shares() ? shared : null;
    int parts = team == null ? 1 : exchange.parts();
    int count = team == null ? 1 : exchange.rounds(activeShare());
    double ownGain = team == null ? gain : gain * sharing.sigmaPrime();
    SweepSums[] sums = new SweepSums[parts];

    workers.runOn(
        parts,
        part -> {
          int first = mixes ? 0 : workers.nodes().first(part);
          int end = mixes ? parts : Math.min(parts, workers.nodes().end(part));
          Shard shard = mixes ? listed : new Shard(matrix.rows(), first, end, parts, null, workers);
          tiles[part] =
              tiles[part] != null
                  ? tiles[part]
                  : new RowTile((int) Math.min(Walk.TILE, 1 + matrix.nonzeros()));
          sums[part] = new SweepSums();
          RowProducts products =
              team != null
                  ? team.begin(part, sums[part], matrix.columns())
                  : new RowProducts(
                      map,
                      z.length(),
                      matrix.columns(),
                      z,
                      map instanceof WeightMap.ByColumn each ? each.gains() : null,
                      null);
          Walk.Route route = new Walk.Route(shard, gains, key, part - first, end - first);
          Walk walk = new Walk(rows, tiles[part], products, ownGain, route, sums[part], workers);
          double moved = 0;
          for (int round = 1; round <= count; round++) {
            walk.advance((double) round / count, intercept - gain * moved);
            moved = team == null ? 0 : team.end(part, round, count);
          }
        });
    SweepSums total = new SweepSums();
    for (SweepSums own : sums) {
      total.add(own);
    }
    if (shared != null) {
      total.lag = shared.damping.gap(map);
      if (listed.count() == allRows.size()) {
        shared.observe(total.gap);
      }
    }

    return total;
  }
}
