# frozen_string_literal: true

class ApplicationRecord < ActiveRecord::Base
  self.abstract_class = true
  self.belongs_to_required_by_default = true
end

class UuidRecord < ApplicationRecord
  self.abstract_class = true
  before_create { self.id = SecureRandom.uuid }
end

class User < ApplicationRecord
  has_secure_password
end

class Session < ApplicationRecord; end

class Author < ApplicationRecord; end

class Tag < ApplicationRecord; end

class Article < ApplicationRecord
  belongs_to :author
  has_and_belongs_to_many :tags
  validates :title, presence: true
  validates :featured, inclusion: [true, false]
end

class Ticket < UuidRecord
  belongs_to :article
end

class Reply < UuidRecord
  belongs_to :ticket
end
