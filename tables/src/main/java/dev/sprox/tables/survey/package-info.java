/** What each column of a table holds. */
@NullMarked
package dev.sprox.tables.survey;

import org.jspecify.annotations.NullMarked;
