import { createServer } from 'node:http';
import { Controller, Module, Post, UseGuards } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import express from 'express';
import { accessOf, requireAccess } from '../../libs/client/middleware/express.js';
import { CurrentAccess, SubscriptionGuard } from '../../libs/client/middleware/nest.js';

/** Each serves POST /<name> behind that requirement, and answers with what the route was handed. */
export const FRAMEWORKS = {
  Express(gate, routes) {
    const app = express();
    for (const [name, needs] of Object.entries(routes))
      app.post(`/${name}`, requireAccess(gate, needs), (request, response) =>
        response.status(201).json(accessOf(request)),
      );
    return createServer(app);
  },
  async Nest(gate, routes) {
    const controllers = Object.entries(routes).map(([name, needs]) => {
      @Controller(name)
      class Guarded {
        @Post()
        @UseGuards(new SubscriptionGuard(gate, needs))
        use(@CurrentAccess() access) {
          return access;
        }
      }
      return Guarded;
    });
    @Module({ controllers })
    class Saas {}
    return (await (await NestFactory.create(Saas, { logger: false })).init()).getHttpServer();
  },
};
