// Every view of the dashboard. app.js says what a view exports.

export * as conditions from "./conditions.js";
export * as corrections from "./corrections.js";
export * as diary from "./diary.js";
export * as health from "./health.js";
export * as password from "./password.js";
export * as playground from "./playground.js";
export * as settings from "./settings.js";
export * as trial from "./trial.js";
