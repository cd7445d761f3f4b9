package dev.sprox.path;

import dev.sprox.constraint.CoupledPenalty;
import dev.sprox.objective.Objective;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.GroupPenalty;
import dev.sprox.penalty.Penalty;
import java.util.List;

/**
 * The problems of a path: each member at each strength. Members differ only in their row weights
 * and penalty factors. Member k leaves out fold k, and the last member has all the rows.
 */
@SuppressWarnings("ArrayRecordComponent")
public record PathProblems(List<Objective> members, Folds folds, double[] lambdas, Strengths grid) {
  public int size() {
    return members.size();
  }

  public int points() {
    return lambdas.length;
  }

  public Objective whole() {
    return members.getLast();
  }

  public Objective at(int member, int point) {
    Objective objective = members.get(member);
    if (grid.ofPrior()) {
      return objective.withPenalty(
          objective.penalty().withNet(objective.net().withPriorTimes(lambdas[point])));
    }
    double sparse = grid.l1Ratio() * lambdas[point];
    double ridge = (1 - grid.l1Ratio()) * lambdas[point];
    return objective.withPenalty(penalty(objective.penalty(), sparse, ridge));
  }

  private static Penalty penalty(Penalty shape, double sparse, double ridge) {
    return switch (shape) {
      case ElasticNet net -> net(net, sparse, ridge);
      case GroupPenalty groups -> {
        ElasticNet base = net(groups.net(), groups.net().l1().common(), ridge);
        yield sparse > 0 ? groups.with(base, sparse) : base;
      }
      case CoupledPenalty coupled ->
          new CoupledPenalty(net(coupled.net(), sparse, ridge), coupled.coupling());
      default -> throw new IllegalArgumentException("a custom penalty has no strength to vary");
    };
  }

  private static ElasticNet net(ElasticNet net, double l1, double ridge) {
    return net.withStrengths(l1, net.l2().common() + ridge);
  }
}
