export function toolFiles(): string[];
export function copyTools(): void;
