export const HARMLESS = {};
