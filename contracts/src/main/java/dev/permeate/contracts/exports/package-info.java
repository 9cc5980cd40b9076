/** Writes a profile's tags as the files of CLICK's and Kepware's software. Importing such a file gives the same tags. */
package dev.permeate.contracts.exports;
