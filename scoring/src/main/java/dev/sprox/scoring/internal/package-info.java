/** What the scoring API and the engine share. Not an API: it may change in any release. */
@NullMarked
package dev.sprox.scoring.internal;

import org.jspecify.annotations.NullMarked;
