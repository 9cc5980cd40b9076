/** Settings as numbered revisions on a compacted topic, with a file as one of their publishers. */
package dev.permeate.bus.revision;
