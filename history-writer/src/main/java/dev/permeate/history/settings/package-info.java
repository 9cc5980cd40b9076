/**
 * history-writer's own settings.
 * Those of the database's URL and login are in the database package.
 */
package dev.permeate.history.settings;
