global using Twin.Domain;
global using Twin.Grains;
global using Twin.Storage;
