/** The fleet as a document that can be published, compared and merged. */
package dev.permeate.contracts.revision;
