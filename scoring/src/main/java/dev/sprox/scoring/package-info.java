/** Scoring with trained models, on Java 17 or later, with no dependencies and no JVM flags. */
@NullMarked
package dev.sprox.scoring;

import org.jspecify.annotations.NullMarked;
