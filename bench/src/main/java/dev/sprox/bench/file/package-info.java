/** JMH benchmarks that take a file and a problem as parameters. */
@NullMarked
package dev.sprox.bench.file;

import org.jspecify.annotations.NullMarked;
