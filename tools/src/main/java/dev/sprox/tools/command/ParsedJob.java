package dev.sprox.tools.command;

import dev.sprox.Dataset;
import dev.sprox.Options;
import dev.sprox.Problem;
import java.io.IOException;
import java.util.stream.Stream;
import picocli.CommandLine;

/** A file and the flags of {@code train}, loaded as that command would, for the JMH benchmarks. */
public final class ParsedJob implements AutoCloseable {
  private final Job job;

  /** The flags are split at spaces. */
  public ParsedJob(String data, String flags) throws IOException {
    CommandLine command = Commands.named("train");
    Stream<String> words = Stream.of(flags.split(" ", -1)).filter(word -> !word.isEmpty());
    command.parseArgs(Stream.concat(Stream.of(data), words).toArray(String[]::new));
    Terminal terminal = new Terminal(System.in, System.out, System.err, false);
    RepeatedFlags.warnings(command).forEach(terminal::warn);
    JobFlags parsed = command.<TrainCommand>getCommand().flags;
    parsed.run.refuseLists();
    this.job = Job.load(parsed, terminal);
  }

  public Dataset data() {
    return job.data();
  }

  public Problem problem() {
    return job.problem();
  }

  public Options options() {
    return job.options();
  }

  @Override
  public void close() {
    job.close();
  }
}
