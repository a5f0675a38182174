mod csrf;
mod flash;
mod flash_delivery;
mod fragments;
mod method_override;
mod navigation;
mod negotiation;
mod sessions;
