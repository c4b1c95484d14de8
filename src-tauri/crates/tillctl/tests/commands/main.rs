mod files;
mod help;
mod running;
mod setting_up;
mod tillctl;
