/** The routes by which a fleet is managed: its units, profiles, revisions, parameters, users and tokens. */
package dev.permeate.gateway.rest.manage;
