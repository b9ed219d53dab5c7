/** By board and version: the builds whose watchdog also watches the idle task, which never runs while a socket is open. */
export const WATCHES_IDLE_TASK = /^ESP32_IDF4|^ESP32C3_IDF4 2v2[0-8]/;
